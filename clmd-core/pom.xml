<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.clmd</groupId>
    <artifactId>clmd-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>clmd-core</artifactId>
  <description>Estimators, models, prediction, analysis and the pure-Java backend.</description>

  <dependencies>
    <dependency>
      <groupId>org.clmd</groupId>
      <artifactId>clmd-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.clmd</groupId>
      <artifactId>clmd-kernels</artifactId>
    </dependency>
    <dependency>
      <groupId>org.clmd</groupId>
      <artifactId>clmd-quadrature</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>0.46.1</version>
    </dependency>
    <dependency>
      <groupId>org.clmd</groupId>
      <artifactId>clmd-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <properties>
    <!-- The release flag hides the classes that the incubating Vector API extends. -->
    <maven.compiler.release/>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <excludes>
                <exclude>**/*$*</exclude>
                <exclude>**/VectorLoopsTest.java</exclude>
              </excludes>
            </configuration>
          </execution>
          <!-- What C2 makes of a loop depends on all that its JVM ran before. -->
          <execution>
            <id>compiled-loops</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <test>VectorLoopsTest</test>
            </configuration>
          </execution>
          <execution>
            <id>without-the-vector-flag</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>-DexpectSimd=false</argLine>
              <test>JavaBackendTest#simdIsOnOrSaysWhyNot,ReferenceTest,AutoAccuracyTest#duffing*</test>
              <reportNameSuffix>scalar</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
