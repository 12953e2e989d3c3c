"""A site's own knowledge: its folder, bundles and saved fits."""
