<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit-bundles</artifactId><version>0.1.0</version><relativePath>../..</relativePath></parent>
  <artifactId>svarkit-signs</artifactId>
  <description>Set identification by signs, zeros and narratives</description>

  <dependencies>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-numerics</artifactId></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-common</artifactId></dependency>
  </dependencies>
</project>
