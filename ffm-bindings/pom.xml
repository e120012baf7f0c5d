<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.taktbus</groupId>
    <artifactId>takt-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../pom.xml</relativePath>
  </parent>

  <artifactId>takt-ffm-bindings</artifactId>
  <description>Linux links and scheduling through FFM</description>

  <dependencies>
    <dependency>
      <groupId>org.taktbus</groupId>
      <artifactId>takt-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.taktbus</groupId>
      <artifactId>takt-test-support</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <!-- guest-test runs tests where there is no Maven. -->
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-launcher</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <directory>../hw-profiles</directory>
        <targetPath>org/taktbus/linux/profiles</targetPath>
      </resource>
    </resources>
  </build>
</project>
