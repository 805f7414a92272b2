<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cellsim</groupId>
    <artifactId>cellsim-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>cellsim-spark</artifactId>
  <description>Runs the tasks of a study on a Spark cluster.</description>

  <properties>
    <!-- Spark's jars refer to annotations and jars that they do not ship. -->
    <lint>-Xlint:all,-classfile,-path</lint>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.cellsim</groupId>
      <artifactId>cellsim-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>4.1.4</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/cellsim-spark.jar</outputFile>
              <!-- Spark brings its own Jackson, and its own SLF4J, which logs to Log4j. -->
              <relocations>
                <relocation>
                  <pattern>com.fasterxml.jackson</pattern>
                  <shadedPattern>org.cellsim.shaded.jackson</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.slf4j</pattern>
                  <shadedPattern>org.cellsim.shaded.slf4j</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.antlr</pattern>
                  <shadedPattern>org.cellsim.shaded.antlr</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.commons.lang3</pattern>
                  <shadedPattern>org.cellsim.shaded.lang3</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.commons.text</pattern>
                  <shadedPattern>org.cellsim.shaded.text</shadedPattern>
                </relocation>
              </relocations>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- Enough of a Spark installation for the launcher's driver and for the local cluster. -->
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.directory}/spark-home/jars</outputDirectory>
              <includeScope>compile</includeScope>
              <excludeGroupIds>org.cellsim,nl.tudelft.simulation,org.djutils,org.djunits,org.jfree,org.apache.xmlgraphics,info.picocli</excludeGroupIds>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <classpathDependencyScopeExclude>compile</classpathDependencyScopeExclude>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
