"""Homomorphisms, by choosing the images of generators and closing."""
