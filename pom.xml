<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.svarkit</groupId>
  <artifactId>svarkit</artifactId>
  <version>0.2.0</version>
  <packaging>pom</packaging>
  <name>SvarKit</name>
  <description>Structural vector autoregressions on an OSGi plugin platform</description>

  <modules>
    <module>api</module>
    <module>bundles</module>
    <module>runtime</module>
    <module>testkit</module>
    <module>fixtures</module>
    <module>distribution</module>
    <module>embedded</module>
    <module>itests</module>
  </modules>

  <properties>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
    <build.folder>target</build.folder>
    <!-- Reference data for the tests; those that need it skip where it is absent, unless shared.required is true. -->
    <shared.folder>${maven.multiModuleProjectDirectory}/../shared</shared.folder>
    <shared.required>false</shared.required>
    <ejml.version>0.46.1</ejml.version>
    <hipparchus.version>4.0.3</hipparchus.version>
    <pax.exam.version>4.14.0</pax.exam.version>
    <!-- Tests are short, so the optimising compiler waits longer and inlines less. That saves a quarter of their processor time. -->
    <tests.compiler>-XX:Tier4InvocationThreshold=15000 -XX:Tier4CompileThreshold=45000 -XX:FreqInlineSize=100 -XX:InlineSmallCode=1000 -XX:MaxInlineLevel=6</tests.compiler>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency><groupId>org.junit</groupId><artifactId>junit-bom</artifactId><version>5.14.5</version><type>pom</type><scope>import</scope></dependency>
      <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-api</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-numerics</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-expressions</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-common</artifactId><version>${project.version}</version></dependency>
      <dependency><groupId>io.github.classgraph</groupId><artifactId>classgraph</artifactId><version>4.8.181</version></dependency>
      <dependency><groupId>org.osgi</groupId><artifactId>osgi.core</artifactId><version>8.0.0</version><scope>provided</scope></dependency>
      <dependency><groupId>org.apache.felix</groupId><artifactId>org.apache.felix.framework</artifactId><version>7.0.5</version></dependency>
      <dependency><groupId>org.hipparchus</groupId><artifactId>hipparchus-core</artifactId><version>${hipparchus.version}</version></dependency>
      <dependency><groupId>org.hipparchus</groupId><artifactId>hipparchus-optim</artifactId><version>${hipparchus.version}</version></dependency>
      <dependency>
        <groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.15.0</version>
        <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency><groupId>org.jspecify</groupId><artifactId>jspecify</artifactId><version>1.0.1</version><scope>provided</scope></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>osgi.annotation</artifactId><version>8.1.0</version><scope>provided</scope></dependency>
    <dependency><groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><scope>test</scope></dependency>
  </dependencies>

  <build>
    <directory>${project.basedir}/${build.folder}</directory>
    <pluginManagement>
      <plugins>
        <plugin>
          <groupId>biz.aQute.bnd</groupId><artifactId>bnd-maven-plugin</artifactId><version>7.3.0</version>
          <extensions>true</extensions>
          <executions><execution><id>jar</id><goals><goal>jar</goal></goals></execution></executions>
        </plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId><version>3.16.0</version>
          <!-- Linking each string concatenation at run time would slow every start. -->
          <configuration><compilerArgs><arg>-XDstringConcat=inline</arg></compilerArgs></configuration>
        </plugin>
        <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
        <plugin><artifactId>maven-jar-plugin</artifactId><version>3.4.2</version></plugin>
        <plugin><artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version></plugin>
        <plugin><artifactId>maven-assembly-plugin</artifactId><version>3.7.1</version></plugin>
        <plugin><artifactId>maven-install-plugin</artifactId><version>3.1.3</version></plugin>
        <plugin><artifactId>maven-deploy-plugin</artifactId><version>3.1.3</version></plugin>
        <!-- The modules that others call list these two. -->
        <plugin>
          <artifactId>maven-source-plugin</artifactId><version>3.3.1</version>
          <executions><execution><goals><goal>jar-no-fork</goal></goals></execution></executions>
        </plugin>
        <plugin><artifactId>maven-javadoc-plugin</artifactId><version>3.11.2</version></plugin>
        <plugin><artifactId>maven-clean-plugin</artifactId><version>3.4.1</version></plugin>
        <plugin><artifactId>maven-failsafe-plugin</artifactId><version>3.6.1</version></plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId><version>3.6.1</version>
          <configuration>
            <argLine>--add-modules=jdk.incubator.vector -Xmx2g -XX:+UseSerialGC ${tests.compiler}</argLine>
            <!-- Modules are tested one after the other, so the classes of each share the cores. -->
            <properties>
              <configurationParameters>
                junit.jupiter.execution.parallel.enabled = true
                junit.jupiter.execution.parallel.mode.classes.default = concurrent
              </configurationParameters>
            </properties>
            <systemPropertyVariables>
              <svarkit.root>${maven.multiModuleProjectDirectory}</svarkit.root>
              <svarkit.scratch>${project.build.directory}/scratch</svarkit.scratch>
              <shared.folder>${shared.folder}</shared.folder>
              <shared.required>${shared.required}</shared.required>
            </systemPropertyVariables>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <profile>
      <!-- -Dquick builds without the checks, in a folder of its own, so its classes never pass for checked ones. -->
      <id>quick</id>
      <activation><property><name>quick</name></property></activation>
      <properties><build.folder>target/quick</build.folder></properties>
    </profile>
    <profile>
      <!-- Spark is 220 MB, so a quick build fetches it only if asked to. -->
      <id>spark</id>
      <activation><property><name>spark</name></property></activation>
      <modules><module>spark</module></modules>
    </profile>
    <profile>
      <id>checks</id>
      <activation><property><name>!quick</name></property></activation>
      <modules><module>spark</module></modules>
      <build>
        <pluginManagement>
          <plugins>
            <plugin>
              <artifactId>maven-javadoc-plugin</artifactId>
              <configuration>
                <!-- Checkstyle finds what is missing, without asking for a tag on every parameter. -->
                <doclint>all,-missing</doclint>
                <excludePackageNames>org.svarkit.cli:org.svarkit.testkit.oracles</excludePackageNames>
                <additionalOptions><additionalOption>--add-modules=jdk.incubator.vector</additionalOption></additionalOptions>
                <additionalJOptions><additionalJOption>-J-XX:TieredStopAtLevel=1</additionalJOption><additionalJOption>-J-XX:+UseSerialGC</additionalJOption></additionalJOptions>
                <detectOfflineLinks>false</detectOfflineLinks>
                <legacyMode>true</legacyMode>
                <use>false</use>
                <quiet>true</quiet>
              </configuration>
              <executions><execution><goals><goal>jar</goal></goals></execution></executions>
            </plugin>
          </plugins>
        </pluginManagement>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>-XDcompilePolicy=simple</arg>
                    <arg>--should-stop=ifError=FLOW</arg>
                    <arg>-Xplugin:ErrorProne -XepDisableAllWarnings -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=org.svarkit -XepOpt:NullAway:UnannotatedSubPackages=org.svarkit.fixtures</arg>
                  </compilerArgs>
                  <annotationProcessorPaths>
                    <path><groupId>com.google.errorprone</groupId><artifactId>error_prone_core</artifactId><version>2.42.0</version></path>
                    <path><groupId>com.uber.nullaway</groupId><artifactId>nullaway</artifactId><version>0.14.4</version></path>
                  </annotationProcessorPaths>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId><artifactId>spotless-maven-plugin</artifactId><version>3.11.0</version>
            <configuration>
              <java><palantirJavaFormat><version>2.103.0</version></palantirJavaFormat></java>
            </configuration>
            <executions><execution><phase>validate</phase><goals><goal>check</goal></goals></execution></executions>
          </plugin>
          <plugin>
            <artifactId>maven-checkstyle-plugin</artifactId><version>3.6.0</version>
            <dependencies>
              <dependency><groupId>com.puppycrawl.tools</groupId><artifactId>checkstyle</artifactId><version>12.3.1</version></dependency>
            </dependencies>
            <configuration>
              <configLocation>${maven.multiModuleProjectDirectory}/config/checkstyle.xml</configLocation>
              <includeTestSourceDirectory>true</includeTestSourceDirectory>
            </configuration>
            <executions><execution><phase>validate</phase><goals><goal>check</goal></goals></execution></executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
