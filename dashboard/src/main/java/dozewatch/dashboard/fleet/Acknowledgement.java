package dozewatch.dashboard.fleet;

import com.fasterxml.jackson.annotation.JsonIgnore;

/** A dispatcher has dealt with a doze's alarm. */
public record Acknowledgement(@JsonIgnore long dozeId, String subject, long atMs, String note) {}
