<worksheet><sheetData>
<row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c r="D2" t="inlineStr"><is><r><t>Length</t></r><r><t xml:space="preserve">
(m)</t></r></is></c></row>
<row><c r="B3" t="s"><v>2</v></c><c r="C3"><v>7</v></c><c r="D3"><f>500*3</f><v>1500</v></c><c r="G3" t="str"><v>to be checked</v></c></row>
<row r="5"><c r="B5"><v>7.0</v></c><c r="C5" t="inlineStr"><is><t>"Old" Mill; east</t></is></c><c r="D5"><v>1.234E3</v></c><c r="G5" t="b"><v>1</v></c></row>
</sheetData><mergeCells><mergeCell ref="G3:G4"/></mergeCells></worksheet>
