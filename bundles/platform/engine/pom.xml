<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit-bundles</artifactId><version>0.2.0</version><relativePath>../..</relativePath></parent>
  <artifactId>svarkit-engine</artifactId>
  <description>Reads an analysis, finds its methods, runs draws and assembles results</description>

  <dependencies>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-numerics</artifactId></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-common</artifactId></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-expressions</artifactId></dependency>
    <dependency><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>osgi.core</artifactId></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.service.component</artifactId><version>1.5.1</version><scope>provided</scope></dependency>
  </dependencies>
</project>
