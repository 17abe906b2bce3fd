<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats><format>zip</format><format>tar.gz</format></formats>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}/svarkit</directory><outputDirectory></outputDirectory>
      <excludes><exclude>bin/**</exclude><exclude>lib/cache/**</exclude></excludes>
    </fileSet>
    <fileSet><directory>bin</directory><outputDirectory>bin</outputDirectory><includes><include>svar</include></includes><fileMode>0755</fileMode></fileSet>
    <fileSet><directory>bin</directory><outputDirectory>bin</outputDirectory><includes><include>*.options</include></includes></fileSet>
    <fileSet><directory>bin</directory><outputDirectory>bin</outputDirectory><includes><include>*.cmd</include></includes><lineEnding>crlf</lineEnding></fileSet>
  </fileSets>
</assembly>
