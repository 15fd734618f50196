package dozewatch.system;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.properties.CanBeAnnotated.Predicates.annotatedWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("dozewatch");

  /** What each top package may use. In the depot, Maven cannot keep them apart. */
  private static final Map<String, List<String>> USES =
      Map.ofEntries(
          uses("schemas"),
          uses("detection"),
          uses("vigilance", "detection"),
          uses("recordings", "detection"),
          uses("kafka", "schemas", "detection", "vigilance"),
          uses("replay", "schemas", "detection", "recordings", "kafka"),
          uses("vehicle", "schemas", "detection", "recordings", "kafka"),
          uses("job", "schemas", "detection", "vigilance", "recordings", "kafka"),
          uses("fleet", "schemas", "detection", "kafka"),
          uses("dashboard", "schemas", "detection", "kafka", "fleet"),
          uses("notifier", "schemas", "detection", "kafka", "fleet"),
          uses("embedded", "detection", "job"),
          uses(
              "depot",
              "schemas",
              "detection",
              "recordings",
              "kafka",
              "job",
              "dashboard",
              "embedded"),
          uses(
              "bench",
              "schemas",
              "detection",
              "recordings",
              "kafka",
              "replay",
              "job",
              "fleet",
              "dashboard",
              "embedded"));

  private static Map.Entry<String, List<String>> uses(String module, String... used) {
    return Map.entry(module, List.of(used));
  }

  @Test
  void topPackagesDependOneWay() {
    USES.forEach(
        (module, used) -> {
          String[] allowed =
              Stream.concat(Stream.of(module), used.stream())
                  .map(name -> "dozewatch." + name + "..")
                  .toArray(String[]::new);
          noClasses()
              .that()
              .resideInAPackage("dozewatch." + module + "..")
              .should()
              .dependOnClassesThat(
                  resideInAPackage("dozewatch..").and(resideOutsideOfPackages(allowed)))
              .check(PRODUCT);
        });
  }

  @Test
  void noPackagesDependOnEachOtherInACircle() {
    slices().matching("dozewatch.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void detectionAndRecordingsArePlainJava() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "dozewatch.detection..", "dozewatch.vigilance..", "dozewatch.recordings..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.flink..", "org.apache.kafka..", "org.apache.avro..", "kafka..")
        .check(PRODUCT);
  }

  @Test
  void admissionAndSilenceNeedNoFlink() {
    noClasses()
        .that()
        .resideInAPackage("dozewatch.job.session..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.flink..")
        .check(PRODUCT);
  }

  @Test
  void resultsCannotDependOnTheClock() {
    noClasses()
        .that()
        .resideInAnyPackage("dozewatch.detection..", "dozewatch.vigilance..")
        .should()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(java.time.Instant.class, "now")
        .check(PRODUCT);
  }

  @Test
  void oneClassKnowsTheKafkaConnectorsInternals() {
    var internal =
        resideInAPackage("org.apache.flink.connector.kafka..").and(annotatedWith(Internal.class));

    assertThat(PRODUCT)
        .filteredOn(
            own ->
                own.getDirectDependenciesFromSelf().stream()
                    .anyMatch(used -> internal.test(used.getTargetClass())))
        .map(own -> own.getName().replaceAll("\\$.*", ""))
        .containsOnly("dozewatch.job.connector.ConnectorInternals");
  }

  @Test
  void onlyTheJobAndThoseThatRunItKnowFlink() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "dozewatch.job..",
            "dozewatch.embedded..",
            "dozewatch.depot..",
            "dozewatch.bench..",
            "dozewatch.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.flink..")
        .check(PRODUCT);
  }
}
