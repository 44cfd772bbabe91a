package templates_test

import (
	"encoding/json"
	"fmt"
	"log"

	"github.com/recount/recount/templates"
)

func Example() {
	data, err := templates.Files.ReadFile("libraries.json")
	if err != nil {
		log.Fatal(err)
	}
	var libraries []struct{ Name, Version string }
	if err := json.Unmarshal(data, &libraries); err != nil {
		log.Fatal(err)
	}
	fmt.Println(libraries)
	// Output: [{echarts 5.6.0} {katex 0.16.47}]
}
