<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.clmd</groupId>
    <artifactId>clmd-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>clmd-command</artifactId>
  <description>What the command line and the Spark entry point share: options, the terminal and the rule on outputs.</description>

  <dependencies>
    <dependency>
      <groupId>org.clmd</groupId>
      <artifactId>clmd-io</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
  </dependencies>

  <properties>
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>
</project>
