Creator "a test"
graph [
  label "Ring [test]"
  # Two nodes share a label, and one has no link.
  node [ id 0 label "Z&#252;rich &amp; &quot;S&#252;d&quot;" Longitude 0 Latitude 0 ]
  node [ id 1 label "North" Longitude 0 Latitude 1 Country "None" ]
  node [ id 2 label "None" ]
  node [ id 3 label "None" ]
  edge [ source 0 target 1 ]
  edge [ source 0 target 1 id "e7" length 150 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 2 ]
]
