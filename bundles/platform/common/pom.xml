<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit-bundles</artifactId><version>0.2.0</version><relativePath>../..</relativePath></parent>
  <artifactId>svarkit-common</artifactId>
  <description>Code that several built-in bundles share. Each compiles in its own copy, so none of it is exported or frozen</description>

  <dependencies>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-numerics</artifactId></dependency>
    <dependency><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><scope>provided</scope></dependency>
  </dependencies>
</project>
