<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dozewatch</groupId>
    <artifactId>dozewatch-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>dozewatch-bench</artifactId>
  <description>The measurements of dozewatch bench</description>

  <dependencies>
    <dependency>
      <groupId>dozewatch</groupId>
      <artifactId>dozewatch-depot</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dozewatch</groupId>
      <artifactId>dozewatch-replay-tool</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
