<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.clmd</groupId>
    <artifactId>clmd-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>clmd-kernels</artifactId>
  <description>The built-in scalar and vector kernels.</description>

  <dependencies>
    <dependency>
      <groupId>org.clmd</groupId>
      <artifactId>clmd-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.clmd</groupId>
      <artifactId>clmd-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
