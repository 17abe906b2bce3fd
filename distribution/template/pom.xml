<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>@method@</artifactId>
  <version>1.0.0</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <svarkit.version>@version@</svarkit.version>
  </properties>

  <!-- SvarKit's own jars travel with the project. -->
  <repositories>
    <repository>
      <id>svarkit</id>
      <url>${project.baseUri}repository</url>
      <releases><checksumPolicy>ignore</checksumPolicy></releases>
    </repository>
  </repositories>

  <!-- SvarKit supplies the "provided" ones. A dependency of scope compile is packed into the plugin. -->
  <dependencies>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-api</artifactId><version>${svarkit.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-numerics</artifactId><version>${svarkit.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-ejml</artifactId><version>${svarkit.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>org.hipparchus</groupId><artifactId>hipparchus-optim</artifactId><version>4.0.3</version><scope>provided</scope></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.service.component.annotations</artifactId><version>1.5.1</version><scope>provided</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-testkit</artifactId><version>${svarkit.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><version>5.14.5</version><scope>test</scope></dependency>
    <!-- For TestPlatform: the engine, its libraries, and the methods that the tests' analyses may name. -->
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-engine</artifactId><version>${svarkit.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-expressions</artifactId><version>${svarkit.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-restrictions</artifactId><version>${svarkit.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-var</artifactId><version>${svarkit.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-zeros</artifactId><version>${svarkit.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-responses</artifactId><version>${svarkit.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-bootstrap</artifactId><version>${svarkit.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-bayes</artifactId><version>${svarkit.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-posterior</artifactId><version>${svarkit.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.framework</artifactId><version>7.0.5</version><scope>test</scope></dependency>
    <dependency><groupId>io.github.classgraph</groupId><artifactId>classgraph</artifactId><version>4.8.181</version><scope>test</scope></dependency>
  </dependencies>

  <build>
    <finalName>${project.artifactId}</finalName>
    <plugins>
      <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.16.0</version></plugin>
      <plugin><artifactId>maven-deploy-plugin</artifactId><version>3.1.3</version></plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId><version>3.6.1</version>
        <!-- Tests run with the engine's Gson, even if the plugin packs another. -->
        <configuration>
          <classpathDependencyExcludes><exclude>com.google.code.gson:gson</exclude></classpathDependencyExcludes>
          <additionalClasspathDependencies>
            <dependency><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.15.0</version></dependency>
          </additionalClasspathDependencies>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals><goal>unpack-dependencies</goal></goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <excludes>META-INF/MANIFEST.MF,META-INF/*.SF,META-INF/*.RSA,META-INF/versions/**,module-info.class</excludes>
              <outputDirectory>${project.build.outputDirectory}</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>biz.aQute.bnd</groupId><artifactId>bnd-maven-plugin</artifactId><version>7.3.0</version>
        <extensions>true</extensions>
        <executions>
          <execution>
            <id>jar</id>
            <goals><goal>jar</goal></goals>
            <configuration>
              <bnd>
                Import-Package: org.svarkit.*, org.ejml.*, org.hipparchus.*, *;resolution:=optional
                -fixupmessages: "Unused Import-Package";is:=ignore
              </bnd>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
