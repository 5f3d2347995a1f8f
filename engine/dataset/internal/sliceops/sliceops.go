// Package sliceops has the operations on lists that package slices lacks. Each
// returns nil for a result without entries.
package sliceops

// Map returns what a function makes of each entry.
func Map[T, U any](list []T, convert func(T) U) (converted []U) {
	for _, entry := range list {
		converted = append(converted, convert(entry))
	}
	return converted
}

// Filter returns the entries that pass a test.
func Filter[T any](list []T, keep func(T) bool) (kept []T) {
	for _, entry := range list {
		if keep(entry) {
			kept = append(kept, entry)
		}
	}
	return kept
}

// Group gathers the entries that share a key, in the order in which the keys first appear.
func Group[T any, K comparable](list []T, key func(T) K) (groups [][]T) {
	index := map[K]int{}
	for _, entry := range list {
		k := key(entry)
		if _, known := index[k]; !known {
			index[k], groups = len(groups), append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], entry)
	}
	return groups
}
