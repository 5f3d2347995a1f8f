// Package yield lets long computations give way to a browser's event loop.
// Go's WebAssembly has one thread and no pre-emption, so a key would otherwise
// wait until every goroutine had finished its work.
package yield
