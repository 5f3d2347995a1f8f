//go:build !js

// Package yield lets long computations give way to a browser's event loop.
// Go's WebAssembly has one thread and no pre-emption, so a key would otherwise
// wait until every goroutine had finished its work.
package yield

// IfDue is called every few milliseconds by long loops. In a browser it lets
// waiting events through now and then. Anywhere else it does nothing.
func IfDue() {}
