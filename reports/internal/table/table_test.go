package table

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/recount/recount/internal/source"
)

func read(text string) ([]Row, error) {
	return Read(source.Text("t.csv", text), "where", "printed", "compute")
}

// Each of these spells the same two rows.
var spellings = map[string]string{
	"plain":           "where,printed,compute\nTable 2,0.639,\"f(\"\"a\"\", 1)\"\nEq. 4,1234,x",
	"semicolons":      "where;printed;compute\nTable 2;0,639;f(\"a\", 1)\nEq. 4;1234;x\n",
	"tabs":            "where\tprinted\tcompute\nTable 2\t\"0,639\"\tf(\"a\", 1)\nEq. 4\t1234\tx\n",
	"sep line":        "sep=|\nwhere|printed|compute\nTable 2|0.639|f(\"a\", 1)\nEq. 4|1234|x\n",
	"order and case":  " COMPUTE ;Notes;\u00a0Printed: ;\"Where\"\nf(\"a\", 1);n;0.639;Table 2\n x ;; \"1234\" ;Eq. 4\u200b\n",
	"titles":          "Values of \"the paper, 2020\n\"x;;\n;;\nwhere;printed;compute\nTable 2;0.639;f(\"a\", 1)\nEq. 4;1234;x\n",
	"empty and index": ";where;;printed;compute;;\n\n0;Table 2;;0.639;f(\"a\", 1);;\n;;;;;;\n \n1;Eq. 4;;1234;x\n",
	"repeated header": "where;printed;compute\nTable 2;0.639;f(\"a\", 1)\n# next page\nWhere;Printed;Compute\nEq. 4;1234;x\n",
	"guarded cells":   "where;printed;compute\nTable 2;'0.639;'f(\"a\", 1)\nEq. 4;\"=\"\"1234\"\"\";x\n",
	"thousands":       "where;printed;compute\nTable 2;0.639;f(\"a\", 1)\nEq. 4;1,234;x\n",
}

func TestSpellings(t *testing.T) {
	for name, text := range spellings {
		rows, err := read(text)
		got := ""
		for _, row := range rows {
			values, err := row.Mark.Parse(row.Field("printed").String())
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			got += fmt.Sprintf("%s|%v|%s|%s\n", row.Field("where"), values[0].Re.Float(), row.Field("compute"), row.Field("expect"))
		}
		if want := "Table 2|0.639|f(\"a\", 1)|\nEq. 4|1234|x|\n"; got != want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestFieldsKeepTheirTextAndPlace(t *testing.T) {
	rows, err := read("where,printed,compute\n\"two\nlines\",\"1,234\",\"f(1,\n2)\"\n#3, \"0,5\", 'a' + b\n,\"1,234 orbits\",\"\"\"a\"\"\"\nτ,20,20\n")
	if err != nil {
		t.Fatal(err)
	}
	got := ""
	for _, row := range rows {
		for _, column := range []string{"printed", "compute"} {
			line, col := row.Field(column).Position()
			got += fmt.Sprintf("%d:%d %s|", line, col, row.Field(column))
		}
	}
	if want := "3:9 1,234|3:17 f(1,\n2)|5:6 0,5|5:12 'a' + b|6:3 1,234 orbits|6:18 \"a\"|7:3 20|7:6 20|"; got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	if values, err := rows[0].Mark.Parse("1,234"); err != nil || values[0].Re.Float() != 1.234 {
		t.Errorf("0,5 does not settle 1,234: %v", err)
	}
}

const head = "where,printed,compute\n"

var refusals = map[string]string{
	head + ",,\n":                       "t.csv:1:1: the table has no rows",
	"":                                  "t.csv:1:1: the table has no header",
	"a,1,x\n":                           "t.csv:1:1: the table has no header",
	"Title\nwhere;printed\n":            `t.csv:2:1: the header has no column "compute"`,
	"where,pritned,compute\n":           "did you mean printed",
	"where,printed,compute,tolernace\n": "did you mean tolerance",
	"where,printed,compute,Printed\n":   `t.csv:1:23: there are two columns named "printed"`,
	"a,1.5,x\n" + head:                  "t.csv:1:1: this row stands above the header",
	head + "a,0,639,x\n":                `put the field in double quotes: "0,639"`,
	"where,printed,compute,what\na,0,639,x\n":         "t.csv:2:3: a comma inside the printed field",
	head + "a,(1, 2),x\n":                             `double quotes: "(1, 2)"`,
	"where,printed,compute,what\na,1.5,f(\"a\", 1)\n": `double quotes: "f(""a"", 1)"`,
	head + "Table 2, row 1,1.5,x\n":                   "t.csv:2:20: this row has more fields",
	head + "a,,x\n":                                   "t.csv:2:3: this row has nothing in the printed column",
	head + "a,1\n":                                    "t.csv:2:4: this row has nothing in the compute column",
	head + "a;1;x\n":                                  "separate its fields with a comma",
	head + "\"a,1,x\nb,2,y\n":                         "t.csv:2:1: this quote is not closed",
	head + "\"a,1,x\nb,2,f(\"c\")\n":                  "t.csv:2:1: this quote is not closed",
	head + "a,1,x\n\",2,y\n\",3,z\n":                  "t.csv:3:1: this quote is not closed",
	head + "a,22-May,x\n":                             "a spreadsheet has turned",
	head + "a,#NAME?,x\n":                             "a spreadsheet has turned",
	head + "a,\"1,234\",x\nb,7,y\n":                   "t.csv:2:4: 1,234 could be the decimal 1.234 or the whole number 1234",
	head + "a,\"h < 1,234\",x\n":                      "t.csv:2:8: 1,234 could be",
	head + "a,\"1,234\",x\nb,0.5,y\nc,\"0,5\",z\n":    "t.csv:2:4: 1,234 could be",
	head + "a,1.234,x\nc,\"0,5\",z\n":                 "write 1,234 or 1234",
}

func TestRefusals(t *testing.T) {
	for text, want := range refusals {
		_, err := read(text)
		if fault := (*source.Error)(nil); !errors.As(err, &fault) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestOptionalColumns(t *testing.T) {
	rows, err := read("ID;What;where;printed;compute;Formula;Expect;Tolerance\nid;what;where;printed 1;compute;formula;expect;tolerance")
	if err != nil {
		t.Fatal(err)
	}
	for _, column := range []string{"id", "what", "formula", "expect", "tolerance"} {
		if got := rows[0].Field(column).String(); got != column {
			t.Errorf("the column %s holds %q", column, got)
		}
	}
}

func TestEveryBadRowIsNamed(t *testing.T) {
	_, err := read(head + "a,\"1,234\",x\nb,1,y\nc,,z\n" + strings.Repeat("d\n", 50))
	text := err.Error()
	if !strings.HasPrefix(text, "t.csv:2:") || !strings.Contains(text, "t.csv:4:") ||
		strings.Count(text, "^") != maxFaults || !strings.HasSuffix(text, "these are the first 20") {
		t.Error(text)
	}
}

func TestLimits(t *testing.T) {
	for text, want := range map[string]string{
		head + strings.Repeat("a,1,x\n", MaxRows+1): "t.csv:100002:1: the table has more than the limit",
		head + strings.Repeat("a,", maxFields+1):    "t.csv:2:1: this row has more than the limit",
	} {
		if _, err := read(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %.200v, want %q", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range spellings {
		f.Add(text)
	}
	for text := range refusals {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		rows, err := read(text)
		if err != nil && !strings.HasPrefix(err.Error(), "t.csv:") {
			t.Fatalf("no place in %q", err)
		}
		for _, row := range rows {
			line, _ := row.Field("compute").Position()
			if row.Field("printed").String() == "" || line < 2 || line > strings.Count(text, "\n")+1 {
				t.Fatalf("bad row %q at line %d", row.At, line)
			}
		}
	})
}

func BenchmarkRead(b *testing.B) {
	for _, rows := range []int{1000, 10_000, 100_000} {
		text := head + strings.Repeat("Table 2,0.6390,\"f(\"\"tau\"\", 0, 3)\"\n", rows)
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			for b.Loop() {
				if _, err := read(text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
