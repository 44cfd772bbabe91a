// Command orbit computes the orbit diagram of the ratio-map paper, for compare.py:
// "orbit recount" with package orbit, and "orbit direct" with the same loop written out.
// It prints the mean of the kept values at which the orbit is not chaotic, so that the two can be compared.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
)

const (
	values, steps, keep = 2000, 10_000, 128
	lo, hi              = 2.0, 3.0
	regularBelow        = 2.8

	text = `u[n+1] = u + h*(u*(1 - u) - theta*u*v/(u + v) - rho1*u)
v[n+1] = v + h*(omega*u*v/(u + v) - delta*v - rho2*v)
h = 2, theta = 1, omega = 0.4, rho1 = 0.1, delta = 0.2, rho2 = 0.25
u[0] = 0.6, v[0] = 0.5`
)

func main() {
	compute := byRecount
	if len(os.Args) > 1 && os.Args[1] == "direct" {
		compute = direct
	}
	var sum, count float64
	for _, column := range compute() {
		if column.At < regularBelow {
			for _, u := range column.Points[0] {
				sum, count = sum+u, count+1
			}
		}
	}
	fmt.Println(sum / count)
}

func byRecount() []orbit.Column {
	m, err := model.Parse("ratio.model", []byte(text))
	if err != nil {
		log.Fatal(err)
	}
	columns, err := orbit.Diagram(context.Background(), m, "h", lo, hi, orbit.Sweep{Values: values, Transient: steps - keep, Keep: keep})
	if err != nil {
		log.Fatal(err)
	}
	return columns
}

// direct flushes v to zero as recount does. Without that, subnormal numbers would slow it.
func direct() []orbit.Column {
	const theta, omega, rho1, delta, rho2 = 1, 0.4, 0.1, 0.2, 0.25
	columns := make([]orbit.Column, values)
	for i := range columns {
		h, u, v := lo+(hi-lo)*float64(i)/(values-1), 0.6, 0.5
		us, vs := make([]float64, 0, keep), make([]float64, 0, keep)
		for n := 1; n <= steps; n++ {
			u, v = u+h*(u*(1-u)-theta*u*v/(u+v)-rho1*u), v+h*(omega*u*v/(u+v)-delta*v-rho2*v)
			if -1e-290 < v && v < 1e-290 {
				v = 0
			}
			if n > steps-keep {
				us, vs = append(us, u), append(vs, v)
			}
		}
		columns[i] = orbit.Column{At: h, Points: [][]float64{us, vs}}
	}
	return columns
}
