// The yardstick for start-up time: all that this costs is the runtime's own.
return 0;
