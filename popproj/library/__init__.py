"""What `import popproj` offers: thin doors to the rest of the package, which take names and paths and give frames."""
