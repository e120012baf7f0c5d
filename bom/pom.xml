<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent: its versions of test libraries would reach whoever imports this. -->
  <groupId>org.taktbus</groupId>
  <artifactId>takt-bom</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <packaging>pom</packaging>
  <description>The versions of Takt's libraries</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.taktbus</groupId>
        <artifactId>takt-engine</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.taktbus</groupId>
        <artifactId>takt-motion</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.taktbus</groupId>
        <artifactId>takt-powerlink</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.taktbus</groupId>
        <artifactId>takt-mechatrolink</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.taktbus</groupId>
        <artifactId>takt-hse</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.taktbus</groupId>
        <artifactId>takt-rapienet</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.taktbus</groupId>
        <artifactId>takt-pnet</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.taktbus</groupId>
        <artifactId>takt-ffm-bindings</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>
</project>
