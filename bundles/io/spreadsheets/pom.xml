<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit-bundles</artifactId><version>0.2.0</version><relativePath>../..</relativePath></parent>
  <artifactId>svarkit-spreadsheets</artifactId>
  <description>Opens Excel workbooks, and exports tables as one</description>

  <dependencies>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-common</artifactId></dependency>
    <dependency><groupId>com.fasterxml</groupId><artifactId>aalto-xml</artifactId><version>1.4.0</version><scope>provided</scope></dependency>
    <dependency><groupId>org.dhatim</groupId><artifactId>fastexcel</artifactId><version>0.20.2</version><scope>provided</scope></dependency>
    <dependency><groupId>org.apache.poi</groupId><artifactId>poi</artifactId><version>5.5.1</version><scope>provided</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-fixtures</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-engine</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-report</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-data</artifactId><version>${project.version}</version><scope>test</scope></dependency>
  </dependencies>
</project>
