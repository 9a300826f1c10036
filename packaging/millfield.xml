<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-nc-program">
    <comment>NC program</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.cnc"/>
    <glob pattern="*.nc"/>
    <glob pattern="*.ngc"/>
    <glob pattern="*.tap"/>
  </mime-type>
  <mime-type type="text/x-apt-cl">
    <comment>APT cutter locations</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.apt"/>
    <glob pattern="*.aptsource"/>
    <glob pattern="*.ncl"/>
  </mime-type>
  <mime-type type="application/x-camotics-project">
    <comment>CAMotics project</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.camotics"/>
  </mime-type>
  <mime-type type="application/x-millfield-workpiece">
    <comment>Millfield workpiece</comment>
    <icon name="millfield"/>
    <glob pattern="*.mfw"/>
  </mime-type>
</mime-info>
