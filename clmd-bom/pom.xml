<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, so that importing it sets the versions of clmd's modules and no others. -->
  <groupId>org.clmd</groupId>
  <artifactId>clmd-bom</artifactId>
  <version>1.1.0</version>
  <packaging>pom</packaging>
  <description>One version for all of clmd's modules.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.clmd</groupId>
        <artifactId>clmd-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.clmd</groupId>
        <artifactId>clmd-kernels</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.clmd</groupId>
        <artifactId>clmd-quadrature</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.clmd</groupId>
        <artifactId>clmd-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.clmd</groupId>
        <artifactId>clmd-io</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.clmd</groupId>
        <artifactId>clmd-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.clmd</groupId>
        <artifactId>clmd-nd4j-backend</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.clmd</groupId>
        <artifactId>clmd-spark</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>
</project>
