<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit</artifactId><version>0.1.0</version></parent>
  <artifactId>svarkit-distribution</artifactId>
  <description>The product as it is installed: launchers, libraries, bundles and examples</description>
  <packaging>pom</packaging>

  <dependencies>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-runtime</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-ejml</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-numerics</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-expressions</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-engine</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-data</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-var</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-asymptotics</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-zeros</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-bootstrap</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-outputs</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-report</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.scr</artifactId><version>2.2.12</version></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.service.component</artifactId><version>1.5.1</version></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.util.promise</artifactId><version>1.3.0</version></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.util.function</artifactId><version>1.2.0</version></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- A bundle left from an earlier build would still be started. -->
        <artifactId>maven-clean-plugin</artifactId>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals><goal>clean</goal></goals>
            <configuration>
              <excludeDefaultDirectories>true</excludeDefaultDirectories>
              <filesets><fileset><directory>${project.build.directory}/svarkit</directory></fileset></filesets>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <configuration>
          <descriptors><descriptor>assembly.xml</descriptor></descriptors>
          <appendAssemblyId>false</appendAssemblyId>
          <attach>false</attach>
        </configuration>
        <executions>
          <execution>
            <id>folder</id>
            <phase>package</phase>
            <goals><goal>single</goal></goals>
            <configuration><finalName>svarkit</finalName><formats><format>dir</format></formats></configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
