"""Certificates, decompositions and operators: the results that all classes of summands share."""
