<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit-bundles</artifactId><version>0.2.0</version><relativePath>../..</relativePath></parent>
  <artifactId>svarkit-http</artifactId>
  <description>The service over HTTP</description>

  <dependencies>
    <dependency><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId></dependency>
    <dependency>
      <groupId>org.apache.felix</groupId><artifactId>org.apache.felix.http.jetty12</artifactId><version>2.0.8</version>
      <!-- The bundle holds them all. -->
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>org.apache.felix</groupId><artifactId>org.apache.felix.http.servlet-api</artifactId><version>6.1.0</version>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId><version>2.0.17</version><scope>provided</scope></dependency>
  </dependencies>
</project>
