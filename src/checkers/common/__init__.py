"""What every checker stands on: findings, graph searches, and what buyers pay."""
