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

  <artifactId>takt-cli</artifactId>
  <description>The takt command</description>

  <dependencies>
    <dependency>
      <groupId>org.taktbus</groupId>
      <artifactId>takt-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.taktbus</groupId>
      <artifactId>takt-motion</artifactId>
    </dependency>
    <dependency>
      <groupId>org.taktbus</groupId>
      <artifactId>takt-powerlink</artifactId>
    </dependency>
    <dependency>
      <groupId>org.taktbus</groupId>
      <artifactId>takt-rapienet</artifactId>
    </dependency>
    <dependency>
      <groupId>org.taktbus</groupId>
      <artifactId>takt-pnet</artifactId>
    </dependency>
    <dependency>
      <groupId>org.taktbus</groupId>
      <artifactId>takt-ffm-bindings</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
    </dependency>
    <dependency>
      <groupId>org.taktbus</groupId>
      <artifactId>takt-test-support</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>takt-cli</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <stripVersion>true</stripVersion>
              <overWriteSnapshots>true</overWriteSnapshots>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
