<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit-bundles</artifactId><version>0.2.0</version><relativePath>../..</relativePath></parent>
  <artifactId>svarkit-resolver</artifactId>
  <description>Downloads plugins by Maven coordinates or URL</description>

  <!-- These and their own dependencies are packed inside; see bnd.bnd. -->
  <dependencies>
    <dependency><groupId>org.apache.maven.resolver</groupId><artifactId>maven-resolver-supplier</artifactId><version>1.9.24</version><scope>provided</scope></dependency>
    <dependency><groupId>org.apache.maven</groupId><artifactId>maven-resolver-provider</artifactId><version>3.9.11</version><scope>provided</scope></dependency>
    <dependency><groupId>org.apache.maven</groupId><artifactId>maven-model-builder</artifactId><version>3.9.11</version><scope>provided</scope></dependency>
    <dependency><groupId>org.apache.maven</groupId><artifactId>maven-settings-builder</artifactId><version>3.9.11</version><scope>provided</scope></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-nop</artifactId><version>1.7.36</version><scope>provided</scope></dependency>
  </dependencies>
</project>
