<?xml version="1.0" encoding="ISO-8859-1"?>
<network version="1.0">
 <networkStructure>
  <nodes>
   <node id="A"><coordinates><x>6.0</x><y>50.8</y></coordinates></node>
   <node id="B"><coordinates><x>9.9</x><y>49.8</y></coordinates></node>
  </nodes>
  <links><link id="AB"><source>A</source><target>B</target></link></links>
 </networkStructure>
 <demands><demand id="D"><source>B</source><target>A</target><demandValue> 2.5 </demandValue></demand></demands>
</network>
