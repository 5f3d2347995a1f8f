//go:build !unix

package graphics

import "image"

// cellOfDevice returns zero: only Unix's terminal devices know their pixels.
func cellOfDevice(uintptr) image.Point { return image.Point{} }
