"""Who reaches whom, when and how."""
