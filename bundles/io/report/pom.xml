<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit-bundles</artifactId><version>0.2.0</version><relativePath>../..</relativePath></parent>
  <artifactId>svarkit-report</artifactId>
  <description>Exporters: results.json, tidy tables, charts and the report</description>

  <dependencies>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-common</artifactId></dependency>
    <dependency><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-fixtures</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-engine</artifactId><version>${project.version}</version><scope>test</scope></dependency>
  </dependencies>
</project>
