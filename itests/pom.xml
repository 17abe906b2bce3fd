<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit</artifactId><version>0.2.0</version></parent>
  <artifactId>svarkit-itests</artifactId>
  <description>Tests of the built product, reference cases and benchmarks</description>

  <properties><maven.deploy.skip>true</maven.deploy.skip></properties>

  <dependencies>
    <!-- Only for the build order: the tests start the bundles in Felix, not from the class path. -->
    <dependency>
      <groupId>org.svarkit</groupId><artifactId>svarkit-embedded</artifactId><version>${project.version}</version><type>pom</type><scope>test</scope>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-runtime</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-numerics</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-fixtures</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>osgi.core</artifactId></dependency>
    <dependency><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.ops4j.pax.exam</groupId><artifactId>pax-exam-junit4</artifactId><version>${pax.exam.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.ops4j.pax.exam</groupId><artifactId>pax-exam-container-native</artifactId><version>${pax.exam.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.ops4j.pax.exam</groupId><artifactId>pax-exam-link-assembly</artifactId><version>${pax.exam.version}</version><scope>test</scope></dependency>
    <dependency><groupId>javax.inject</groupId><artifactId>javax.inject</artifactId><version>1</version><scope>test</scope></dependency>
    <dependency><groupId>org.junit.platform</groupId><artifactId>junit-platform-launcher</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.service.component.annotations</artifactId><version>1.5.1</version><scope>test</scope></dependency>
    <dependency><groupId>org.junit.vintage</groupId><artifactId>junit-vintage-engine</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.seleniumhq.selenium</groupId><artifactId>selenium-chrome-driver</artifactId><version>4.53.0</version><scope>test</scope></dependency>
    <dependency><groupId>com.tngtech.archunit</groupId><artifactId>archunit</artifactId><version>1.5.1</version><scope>test</scope></dependency>
    <dependency><groupId>biz.aQute.bnd</groupId><artifactId>biz.aQute.bndlib</artifactId><version>7.3.0</version><scope>test</scope></dependency>
    <!-- The component annotations would bring an older version than bnd needs. -->
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.util.promise</artifactId><version>1.3.0</version><scope>test</scope></dependency>
    <dependency><groupId>org.tukaani</groupId><artifactId>xz</artifactId><version>1.12</version><scope>test</scope></dependency>
    <dependency><groupId>com.networknt</groupId><artifactId>json-schema-validator</artifactId><version>1.5.9</version><scope>test</scope></dependency>
    <dependency><groupId>org.apache.pdfbox</groupId><artifactId>pdfbox</artifactId><version>3.0.5</version><scope>test</scope></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId><version>1.7.36</version><scope>test</scope></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-nop</artifactId><version>1.7.36</version><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration><compilerArgs combine.children="append"><arg>--add-modules=jdk.incubator.vector</arg></compilerArgs></configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration><skipIfEmpty>true</skipIfEmpty></configuration>
      </plugin>
      <plugin>
        <!-- Not a dependency: on the class path it would compete with Felix. -->
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>pre-integration-test</phase>
            <goals><goal>copy</goal></goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.eclipse.platform</groupId><artifactId>org.eclipse.osgi</artifactId><version>3.23.200</version>
                  <outputDirectory>${project.build.directory}</outputDirectory><destFileName>equinox.jar</destFileName>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <argLine>--add-modules=jdk.incubator.vector -Xmx2g -XX:+UseParallelGC ${tests.compiler}</argLine>
          <!-- Many tests wait for one process, so a second JVM keeps two cores busy. -->
          <forkCount>2</forkCount>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <environmentVariables><SVARKIT_HOME>${project.build.directory}/home</SVARKIT_HOME></environmentVariables>
          <systemPropertyVariables>
            <!-- Felix reads this once in a JVM, which may be before Pax Exam sets it. -->
            <java.protocol.handler.pkgs>org.ops4j.pax.url</java.protocol.handler.pkgs>
            <svarkit.root>${maven.multiModuleProjectDirectory}</svarkit.root>
            <svarkit.installation>${maven.multiModuleProjectDirectory}/distribution/${build.folder}/svarkit</svarkit.installation>
            <svarkit.scratch>${project.build.directory}/scratch</svarkit.scratch>
            <shared.folder>${shared.folder}</shared.folder>
            <shared.required>${shared.required}</shared.required>
          </systemPropertyVariables>
        </configuration>
        <executions><execution><goals><goal>integration-test</goal><goal>verify</goal></goals></execution></executions>
      </plugin>
    </plugins>
  </build>
</project>
