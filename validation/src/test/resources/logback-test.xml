<!-- Keeps ArchUnit's debug lines out of the build's output. -->
<configuration>
  <root level="OFF"/>
</configuration>
