<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit-bundles</artifactId><version>0.2.0</version><relativePath>../..</relativePath></parent>
  <artifactId>svarkit-shell</artifactId>
  <description>The Gogo shell and its commands</description>

  <dependencies>
    <dependency><groupId>org.osgi</groupId><artifactId>osgi.core</artifactId></dependency>
    <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.gogo.runtime</artifactId><version>1.1.6</version></dependency>
    <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.gogo.jline</artifactId><version>1.1.8</version><scope>provided</scope></dependency>
    <dependency><groupId>org.jline</groupId><artifactId>jline</artifactId><version>3.21.0</version></dependency>
  </dependencies>
</project>
