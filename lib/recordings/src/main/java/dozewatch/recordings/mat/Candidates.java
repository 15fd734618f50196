package dozewatch.recordings.mat;

import dozewatch.recordings.mat.MatValue.Other;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which of a struct's fields could be the recording, alone or together. */
final class Candidates {
  /** Arrays that annotate a signal, and may be as long as it. */
  private static final Pattern ANNOTATION =
      Pattern.compile("(?i)(.*_)?(mark(er)?|mrk|trig(ger)?|event|stim|label|time_?stamp|time)s?");

  /** An array this many times smaller than the largest is taken for metadata. */
  private static final int METADATA_RATIO = 100;

  private static final int SIGNAL_VALUES = 1000;

  private Candidates() {}

  /** Each is a list of variables that are read as one. One alone needs no {@code --variable}. */
  static List<List<Variable>> recordings(Variable struct) {
    if (struct.isToolbox()) {
      return List.of(List.of(struct));
    }
    List<Variable> found = signals(struct);
    if (found.size() > 1
        && found.stream().allMatch(Variable::isVector)
        && (namesBothRoles(found) || found.stream().map(Variable::size).distinct().count() == 1)) {
      return List.of(found);
    }
    List<List<Variable>> paired = eegWithEog(struct);
    if (!paired.isEmpty()) {
      return paired;
    }
    List<Variable> rest = withoutAnnotations(found);
    List<List<Variable>> recordings = new ArrayList<>();
    for (Variable inner : rest.stream().filter(Variable::isStruct).toList()) {
      recordings.addAll(recordings(inner));
    }
    recordings.addAll(byLength(rest.stream().filter(Variable::isArray).toList()));
    return recordings;
  }

  /** The arrays and structs that are large enough. */
  static List<Variable> signals(Variable struct) {
    List<Variable> fields =
        struct.fields().stream().filter(field -> !Descriptions.isTime(field.name())).toList();
    long largest = largest(struct);
    long least = Math.max(2, largest / METADATA_RATIO);
    if (namesBothRoles(fields)) {
      return fields.stream()
          .filter(it -> it.isVector() && (it.size() >= least || Modality.isRole(it.name())))
          .toList();
    }
    if (unreadable(struct).isPresent()) {
      return fields.stream().filter(Candidates::isRecording).toList();
    }
    // A struct that says nothing of itself counts only where it dwarfs all else.
    double dwarfing =
        fields.stream().anyMatch(Candidates::isRecording)
            ? Double.POSITIVE_INFINITY
            : Math.max(SIGNAL_VALUES, (double) largest * METADATA_RATIO);
    return fields.stream()
        .filter(
            it ->
                it.isArray() ? it.size() >= least : isRecording(it) || largestArray(it) > dwarfing)
        .toList();
  }

  /** The largest field, if it is epoched, sparse or complex. The smaller ones only describe it. */
  static Optional<Variable> unreadable(Variable struct) {
    long largest = largest(struct);
    return struct.fields().stream()
        .filter(it -> it.value() instanceof Other && it.size() > 1 && it.size() == largest)
        .findFirst();
  }

  /** The arrays and toolbox structs of a variable, the largest first. */
  static List<Variable> parts(Variable variable) {
    return !variable.isStruct() || variable.isToolbox()
        ? List.of(variable)
        : withoutAnnotations(signals(variable)).stream()
            .sorted(Comparator.comparingLong(Variable::size).reversed())
            .flatMap(field -> parts(field).stream())
            .toList();
  }

  /** Each EEG that has no VEOG of its own, with the EOG that is kept apart from it. */
  static List<List<Variable>> eegWithEog(Variable struct) {
    List<Variable> fields =
        withoutAnnotations(struct.fields()).stream()
            .filter(field -> !Descriptions.isTime(field.name()))
            .filter(field -> field.isToolbox() || largestArray(field) > SIGNAL_VALUES)
            .toList();
    long least = fields.stream().mapToLong(Candidates::samples).max().orElse(0) / METADATA_RATIO;
    List<Variable> eegs = new ArrayList<>();
    List<Variable> eogs = new ArrayList<>();
    for (Variable field : fields) {
      List<String> names = names(field);
      boolean isEeg = Modality.namesEeg(names) || Modality.of(field.name()) == Modality.EEG;
      boolean isEog = Modality.namesOwnVeog(names) || Modality.of(field.name()) == Modality.EOG;
      if (isEeg && isEog) {
        return List.of();
      }
      if ((isEeg || isEog) && (field.isToolbox() || samples(field) >= least)) {
        (isEeg ? eegs : eogs).add(field);
      }
    }
    List<List<Variable>> pairs = new ArrayList<>();
    for (List<Variable> eeg : alternatives(eegs)) {
      for (List<Variable> eog : alternatives(eogs)) {
        pairs.add(Stream.concat(eeg.stream(), eog.stream()).toList());
      }
    }
    return pairs;
  }

  /** Single channels belong together, while two variables of many channels are two recordings. */
  private static List<List<Variable>> alternatives(List<Variable> variables) {
    List<Variable> wide =
        variables.stream()
            .filter(it -> parts(it).size() > 1 || !parts(it).stream().allMatch(Variable::isVector))
            .toList();
    if (wide.size() > 1) {
      return wide.stream().map(List::of).toList();
    }
    return variables.isEmpty()
        ? List.of()
        : List.of(Stream.concat(wide.stream(), variables.stream()).distinct().toList());
  }

  /** Arrays of one length belong together, unless two of them are matrices. */
  private static List<List<Variable>> byLength(List<Variable> arrays) {
    return arrays.stream()
        .collect(Collectors.groupingBy(Variable::samples, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .flatMap(alike -> alternatives(alike).stream())
        .toList();
  }

  /** Every name that a variable or its channels have. */
  static List<String> names(Variable variable) {
    if (variable.isToolbox()) {
      return Toolboxes.names(variable.value());
    }
    List<String> names = new ArrayList<>(List.of(variable.name()));
    if (variable.isStruct()) {
      signals(variable).forEach(field -> names.addAll(names(field)));
    } else {
      names.addAll(variable.described().names(variable.channels()));
    }
    return names;
  }

  static boolean namesBothRoles(List<Variable> variables) {
    List<String> names =
        variables.stream()
            .filter(it -> it.isVector() && it.size() > 1)
            .map(Variable::name)
            .toList();
    return Modality.namesVeog(names) && Modality.namesEeg(names);
  }

  private static List<Variable> withoutAnnotations(List<Variable> variables) {
    List<Variable> rest =
        variables.stream().filter(it -> !ANNOTATION.matcher(it.name()).matches()).toList();
    return rest.isEmpty() ? variables : rest;
  }

  static boolean isRecording(Variable variable) {
    return variable.isToolbox()
        || namesBothRoles(variable.fields())
        || (new Descriptions(variable.value().fields()).statesRate()
            && variable.fields().stream().anyMatch(field -> field.size() > SIGNAL_VALUES));
  }

  private static long largestArray(Variable variable) {
    return variable.tree().filter(Variable::isArray).mapToLong(Variable::size).max().orElse(0);
  }

  private static long samples(Variable variable) {
    return variable.tree().mapToLong(Variable::samples).max().orElse(0);
  }

  private static long largest(Variable struct) {
    return struct.fields().stream().mapToLong(Variable::size).max().orElse(0);
  }
}
