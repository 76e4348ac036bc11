"""Plans by family, month and resource, worked out on request from the stored plan. They store nothing."""
