# Shared by the scripts that submit the packaged jar, which set $root first.

# install_spark FOLDER: makes an installation of Spark's own jars, from Maven, and none of clmd's.
install_spark() {
  export SPARK_HOME=$1 SPARK_SCALA_VERSION=2.13 SPARK_LOCAL_IP=127.0.0.1
  mkdir -p "$SPARK_HOME"
  touch "$SPARK_HOME/RELEASE"
  cat > "$SPARK_HOME/pom.xml" << POM
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.clmd</groupId>
  <artifactId>spark-home</artifactId>
  <version>0</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_$SPARK_SCALA_VERSION</artifactId>
      <version>$(sed -n 's:.*<spark.version>\(.*\)<.*:\1:p' "$root/clmd-spark/pom.xml")</version>
    </dependency>
  </dependencies>
</project>
POM
  mvn -B -ntp -q -f "$SPARK_HOME/pom.xml" -DoutputDirectory="$SPARK_HOME/jars" \
    org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies
}

# prepare_submit ARGUMENT...: sets the array $submit to the command that spark-submit would run.
prepare_submit() {
  mapfile -d '' submit < <(java -cp "$SPARK_HOME/jars/*" org.apache.spark.launcher.Main \
    org.apache.spark.deploy.SparkSubmit --conf spark.ui.enabled=false \
    --conf spark.driver.host=127.0.0.1 "$@" | tail -n +2)
}
