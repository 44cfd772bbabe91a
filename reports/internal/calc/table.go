package calc

import (
	"go.starlark.net/starlark"

	"github.com/recount/recount/reports/internal/calc/interp"
)

func init() {
	functions["table"] = tableFunction
	functions["show"] = func(k *Kernel, a *interp.Args) (starlark.Value, error) {
		var v starlark.Value
		if err := a.Unpack("value", &v); err != nil {
			return nil, err
		}
		return starlark.None, k.show(v)
	}
	functions["markdown"] = func(k *Kernel, a *interp.Args) (starlark.Value, error) {
		var text string
		err := a.Unpack("text", &text)
		if err == nil {
			err = k.session.Emit(len(text) + entryBytes)
		}
		if err == nil {
			k.scope.Markdown(text)
		}
		return starlark.None, err
	}
}

// entryBytes is what an entry of a table, or a paragraph, counts as output besides its text.
const entryBytes = 8

func tableFunction(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var header []string
	var given []starlark.Value
	var label, caption string
	if err := a.Unpack("header", &header, "rows", &given, "caption?", &caption, "label?", &label); err != nil {
		return nil, err
	}
	if len(header) == 0 {
		return nil, interp.Errorf("table: the header is empty")
	}
	rows := make([][]starlark.Value, len(given))
	for i, row := range given {
		if err := interp.Convert(row, &rows[i]); err != nil {
			return nil, interp.Prefix("table: a row", err)
		}
		if err := k.session.Emit(entryBytes * len(rows[i])); err != nil {
			return nil, err
		}
	}
	return starlark.None, k.table(label, caption, header, rows)
}

func (k *Kernel) table(label, caption string, header []string, rows [][]starlark.Value) error {
	if err := k.emit(append(header[:len(header):len(header)], label, caption)...); err != nil {
		return err
	}
	texts := make([][]string, len(rows))
	for i, row := range rows {
		for _, v := range row {
			text, err := inline(v)
			if err == nil {
				err = k.session.Emit(len(text))
			}
			if err != nil {
				return err
			}
			texts[i] = append(texts[i], text)
		}
	}
	return k.scope.Table(label, caption, header, texts)
}

// emit counts texts that go into the report against the cell's limit on output.
func (k *Kernel) emit(texts ...string) error {
	size := 0
	for _, text := range texts {
		size += len(text) + 1
	}
	return k.session.Emit(size)
}
