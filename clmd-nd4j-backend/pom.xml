<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.clmd</groupId>
    <artifactId>clmd-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>clmd-nd4j-backend</artifactId>
  <description>The native and GPU backend: ND4J sums and LAPACK decompositions.</description>

  <dependencies>
    <dependency>
      <groupId>org.clmd</groupId>
      <artifactId>clmd-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.nd4j</groupId>
      <artifactId>nd4j-api</artifactId>
      <version>${nd4j.version}</version>
    </dependency>
    <dependency>
      <groupId>org.nd4j</groupId>
      <artifactId>${nd4j.backend}</artifactId>
      <version>${nd4j.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <version>${openblas.version}</version>
    </dependency>
    <!-- Keeps ND4J's logger quiet on the command line. Library users bind their own. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>1.7.21</version>
      <scope>runtime</scope>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.clmd</groupId>
      <artifactId>clmd-core</artifactId>
      <scope>test</scope>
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
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <nd4j.version>1.0.0-M2.1</nd4j.version>
    <!-- Its own POM picks the natives of the host, and no others. -->
    <nd4j.backend>nd4j-native</nd4j.backend>
    <openblas.version>0.3.19-1.5.7</openblas.version>
    <cuda.host>linux-x86_64</cuda.host>
    <argLine>--add-modules jdk.incubator.vector -Xms512m -Xmx512m -XX:+AlwaysPreTouch</argLine>
  </properties>

  <build>
    <finalName>clmd-nd4j-backend</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Automatic-Module-Name>org.clmd.nd4j</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>the-cores-tests-on-this-backend</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <testClassesDirectory>${project.basedir}/../clmd-core/target/test-classes</testClassesDirectory>
              <test>ReferenceTest,LoadTest</test>
              <systemPropertyVariables>
                <clmd.backend>nd4j</clmd.backend>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- With the jar itself, target/lib is what goes into a plug-in folder. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>lib</id>
            <phase>package</phase>
            <configuration>
              <excludeGroupIds>org.clmd</excludeGroupIds>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The same code on CUDA 11.6. It has not been tested on a GPU. -->
    <profile>
      <id>cuda</id>
      <properties>
        <nd4j.backend>nd4j-cuda-11.6</nd4j.backend>
      </properties>
      <dependencies>
        <!-- The decompositions run on the host, and only nd4j-native brings these by itself. -->
        <dependency>
          <groupId>org.bytedeco</groupId>
          <artifactId>openblas</artifactId>
          <version>${openblas.version}</version>
          <classifier>${cuda.host}</classifier>
          <scope>runtime</scope>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>windows</id>
      <activation>
        <os>
          <family>windows</family>
        </os>
      </activation>
      <properties>
        <cuda.host>windows-x86_64</cuda.host>
      </properties>
    </profile>
  </profiles>
</project>
