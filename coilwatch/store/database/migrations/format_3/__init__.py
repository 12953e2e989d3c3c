"""The steps of the migration to format 3, a module for each subject. They import nothing else of Coilwatch."""
