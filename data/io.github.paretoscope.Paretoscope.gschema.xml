<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="paretoscope">
  <schema id="io.github.paretoscope.Paretoscope" path="/io/github/paretoscope/Paretoscope/">
    <key name="window-width" type="i">
      <default>1440</default>
      <summary>The window’s width</summary>
    </key>
    <key name="window-height" type="i">
      <default>900</default>
      <summary>The window’s height</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window fills the screen</summary>
    </key>
    <key name="editor-width" type="i">
      <default>420</default>
      <summary>The width of the editor and the method panel</summary>
    </key>
    <key name="recent-files" type="as">
      <default>[]</default>
      <summary>The addresses of recent models and runs, the newest first</summary>
    </key>
  </schema>
</schemalist>
