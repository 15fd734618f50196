package dozewatch.kafka;

import java.util.Optional;

/**
 * How topics that do not exist are created.
 *
 * @param replicationFactor empty for the brokers' default
 */
public record NewTopics(int partitions, Optional<Short> replicationFactor) {}
