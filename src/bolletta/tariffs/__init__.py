"""Offers, regulated rates and rules: dated data, validated and compiled to tables."""
