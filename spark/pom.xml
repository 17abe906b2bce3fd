<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit</artifactId><version>0.2.0</version></parent>
  <artifactId>svarkit-spark</artifactId>
  <description>Runs units of work on Apache Spark. It stays outside OSGi, beside the user's own Spark</description>

  <dependencies>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-runtime</artifactId><version>${project.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>org.apache.spark</groupId><artifactId>spark-core_2.13</artifactId><version>4.3.0</version><scope>provided</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- A SPARK_HOME for ./svar and the tests. -->
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>copy-dependencies</goal></goals>
            <configuration>
              <includeScope>provided</includeScope>
              <excludeGroupIds>org.svarkit,org.apache.felix,org.osgi</excludeGroupIds>
              <outputDirectory>${project.basedir}/target/home/jars</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
