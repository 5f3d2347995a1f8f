//go:build !js

package yield

// IfDue is called every few milliseconds by long loops. In a browser it lets
// waiting events through now and then. Anywhere else it does nothing.
func IfDue() {}
