<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.example</groupId>
  <artifactId>periodic-kernel</artifactId>
  <version>1.0</version>
  <description>A plug-in for clmd: a kernel for angles. Copy this project to start your own.</description>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <clmd.version>1.1.0</clmd.version>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.clmd</groupId>
      <artifactId>clmd-api</artifactId>
      <version>${clmd.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.clmd</groupId>
      <artifactId>clmd-testkit</artifactId>
      <version>${clmd.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>periodic-kernel</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.6.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.5.1</version>
      </plugin>
    </plugins>
  </build>
</project>
