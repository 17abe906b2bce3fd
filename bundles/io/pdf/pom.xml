<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit-bundles</artifactId><version>0.2.0</version><relativePath>../..</relativePath></parent>
  <artifactId>svarkit-pdf</artifactId>
  <description>Exports figures as PDF, PNG and SVG</description>

  <dependencies>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-common</artifactId></dependency>
    <dependency><groupId>org.apache.pdfbox</groupId><artifactId>pdfbox</artifactId><version>3.0.5</version><scope>provided</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-fixtures</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-engine</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-report</artifactId><version>${project.version}</version><scope>test</scope></dependency>
  </dependencies>
</project>
