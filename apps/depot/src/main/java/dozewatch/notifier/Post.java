package dozewatch.notifier;

import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * One message for the webhook.
 *
 * @param event "alert", or "watch" for news of whether a driver is watched
 * @param done run once it is accepted or given up
 */
record Post(String subject, String event, ObjectNode body, Runnable done) {}
