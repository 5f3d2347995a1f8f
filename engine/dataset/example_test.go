package dataset_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"isinglass/engine/dataset"
	"isinglass/engine/ising"
)

func ExampleRead() {
	const survey = `id;tired;worried;sleeps
101;yes;yes;no
102;no;no;yes
103;yes;NA;no
104;yes;no;yes
`
	table, err := dataset.Read(context.Background(), strings.NewReader(survey), dataset.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Samples.Total(), "samples of", table.Names)
	fmt.Println(table.CodingSummary())
	fmt.Println(strings.Join(table.Warnings, "\n"))
	// Output:
	// 3 samples of [tired worried sleeps]
	// yes is +1, no is -1
	// left out 1 column as not binary: "id"
	// dropped 1 of 4 rows for missing cells; to keep them, set KeepMissing to true
}

func ExampleNetwork_WriteEdges() {
	model := ising.NewModel(3)
	model.Theta[model.Index(0, 2)] = -0.5
	network := dataset.Network{Names: []string{"tired", "worried", "sleeps"}, Model: model}
	if err := network.WriteEdges(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// source,target,weight
	// tired,sleeps,-0.5
}
