<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>org.svarkit</groupId><artifactId>svarkit</artifactId><version>0.2.0</version></parent>
  <artifactId>svarkit-bundles</artifactId>
  <description>Parent of the bundles</description>
  <packaging>pom</packaging>

  <modules>
    <module>platform/ejml</module>
    <module>platform/numerics</module>
    <module>platform/expressions</module>
    <module>platform/common</module>
    <module>platform/restrictions</module>
    <module>platform/engine</module>
    <module>platform/resolver</module>
    <module>io/data</module>
    <module>io/transforms</module>
    <module>io/report</module>
    <module>io/spreadsheets</module>
    <module>io/pdf</module>
    <module>models/var</module>
    <module>models/vecm</module>
    <module>models/bayes</module>
    <module>models/factors</module>
    <module>models/panels</module>
    <module>models/regimes</module>
    <module>models/time-varying</module>
    <module>models/nonlinear</module>
    <module>models/projections</module>
    <module>models/dsge</module>
    <module>identification/zeros</module>
    <module>identification/signs</module>
    <module>identification/instruments</module>
    <module>identification/statistical</module>
    <module>inference/bootstrap</module>
    <module>inference/asymptotics</module>
    <module>inference/posterior</module>
    <module>inference/near-unit-root</module>
    <module>outputs/responses</module>
    <module>outputs/forecasts</module>
    <module>outputs/scenarios</module>
    <module>outputs/diagnostics</module>
    <module>frontends/shell</module>
    <module>frontends/service</module>
    <module>frontends/http</module>
    <module>frontends/workbench</module>
  </modules>

  <dependencies>
    <dependency><groupId>org.svarkit</groupId><artifactId>svarkit-api</artifactId></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.service.component.annotations</artifactId><version>1.5.1</version><scope>provided</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin><groupId>biz.aQute.bnd</groupId><artifactId>bnd-maven-plugin</artifactId></plugin>
    </plugins>
  </build>
</project>
