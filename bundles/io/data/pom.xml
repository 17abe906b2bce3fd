<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit-bundles</artifactId><version>0.2.0</version><relativePath>../..</relativePath></parent>
  <artifactId>svarkit-data</artifactId>
  <description>Readers of data files and elementary transforms</description>

  <dependencies>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-common</artifactId></dependency>
    <dependency><groupId>de.siegmar</groupId><artifactId>fastcsv</artifactId><version>4.1.0</version></dependency>
    <dependency><groupId>us.hebi.matlab.mat</groupId><artifactId>mfl-core</artifactId><version>0.5.15</version><scope>provided</scope></dependency>
    <dependency><groupId>org.tukaani</groupId><artifactId>xz</artifactId><version>1.12</version><scope>provided</scope></dependency>
    <dependency><groupId>org.apache.ant</groupId><artifactId>ant</artifactId><version>1.10.15</version><scope>provided</scope></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.service.component</artifactId><version>1.5.1</version><scope>provided</scope></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>osgi.core</artifactId></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-fixtures</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-engine</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-report</artifactId><version>${project.version}</version><scope>test</scope></dependency>
  </dependencies>
</project>
