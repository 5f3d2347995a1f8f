package view

import "fmt"

// DifferenceFromTruth is the value of Scene.Map that shows each lane's difference from the truth.
const DifferenceFromTruth = "difference"

// DifferenceFromLane returns the value of Scene.Map that shows differences from a lane.
func DifferenceFromLane(lane int) string { return fmt.Sprint("difference-", lane+1) }
