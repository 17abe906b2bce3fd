<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit</artifactId><version>0.2.0</version></parent>
  <artifactId>svarkit-embedded</artifactId>
  <description>The one dependency of a host: the runtime, and all bundles as a resource</description>

  <dependencies>
    <dependency>
      <groupId>org.svarkit</groupId><artifactId>svarkit-runtime</artifactId><version>${project.version}</version>
      <exclusions><exclusion><groupId>commons-cli</groupId><artifactId>commons-cli</artifactId></exclusion></exclusions>
    </dependency>
    <!-- Only for the build order: no bundle or library of one may reach the host's class path. -->
    <dependency>
      <groupId>org.svarkit</groupId><artifactId>svarkit-distribution</artifactId><version>${project.version}</version><type>pom</type><scope>provided</scope>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals><goal>single</goal></goals>
            <configuration>
              <descriptors><descriptor>assembly.xml</descriptor></descriptors>
              <outputDirectory>${project.build.outputDirectory}/META-INF/svarkit</outputDirectory>
              <finalName>installation</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <archiverConfig><compress>false</compress></archiverConfig>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
