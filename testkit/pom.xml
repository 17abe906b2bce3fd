<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit</artifactId><version>0.2.0</version></parent>
  <artifactId>svarkit-testkit</artifactId>
  <description>A runner that needs no installation, and the contract tests that methods inherit</description>

  <dependencies>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-api</artifactId></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-numerics</artifactId></dependency>
    <dependency><groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter-api</artifactId><scope>provided</scope></dependency>
    <!-- Only TestPlatform and the contracts that run on it need these. -->
    <dependency><groupId>org.osgi</groupId><artifactId>osgi.core</artifactId></dependency>
    <dependency><groupId>io.github.classgraph</groupId><artifactId>classgraph</artifactId><scope>provided</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin><artifactId>maven-source-plugin</artifactId></plugin>
      <plugin><artifactId>maven-javadoc-plugin</artifactId></plugin>
    </plugins>
  </build>
</project>
