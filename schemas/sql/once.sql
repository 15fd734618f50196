-- Makes a query answer once, from what the topics hold now.
SET 'execution.runtime-mode' = 'batch';
ALTER TABLE alerts SET ('scan.bounded.mode' = 'latest-offset');
ALTER TABLE episodes SET ('scan.bounded.mode' = 'latest-offset');
ALTER TABLE status SET ('scan.bounded.mode' = 'latest-offset');
ALTER TABLE questions SET ('scan.bounded.mode' = 'latest-offset');
ALTER TABLE vigilance SET ('scan.bounded.mode' = 'latest-offset');
ALTER TABLE dead_letters SET ('scan.bounded.mode' = 'latest-offset');
