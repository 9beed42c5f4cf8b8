<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <!-- Tracker music and Modula-2 end in .mod too, so the text decides. -->
  <mime-type type="text/x-ampl">
    <comment>Optimisation model</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.mod"/>
    <magic priority="60">
      <match type="string" offset="0:4000" value="var ">
        <match type="string" offset="0:4000" value="imize "/>
        <match type="string" offset="0:4000" value="imise "/>
      </match>
    </magic>
  </mime-type>
  <mime-type type="application/x-paretoscope-run">
    <comment>Paretoscope run</comment>
    <icon name="io.github.paretoscope.Paretoscope"/>
    <glob pattern="*.psrun"/>
    <magic priority="60">
      <match type="string" offset="0" value="Paretoscope run "/>
    </magic>
  </mime-type>
</mime-info>
