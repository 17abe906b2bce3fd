<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <!-- One resource, which shading leaves whole and any class loader can read. -->
  <id>installation</id>
  <formats><format>zip</format></formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <fileSets>
    <fileSet>
      <directory>../distribution/${build.folder}/svarkit</directory><outputDirectory></outputDirectory>
      <includes><include>*/*.jar</include><include>licenses/*</include><include>LICENSE</include></includes>
      <excludes><exclude>lib/**</exclude><exclude>sdk/**</exclude></excludes>
    </fileSet>
  </fileSets>
</assembly>
