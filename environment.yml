# For conda and Binder. The pins are uv.lock's, for the packages that decide the notebooks' outputs.
name: lanchester
channels:
  - conda-forge
dependencies:
  - python=3.11
  - jupyterlab # not from pip, which would replace Binder's own
  - pip
  - pip:
      - contourpy==1.3.3
      - ipykernel==7.4.0
      - ipython==9.19.1
      - matplotlib==3.11.2
      - matplotlib-inline==0.2.2
      - mpmath==1.3.0
      - myst-nb==1.4.0
      - numpy==2.4.6
      - scipy==1.17.1
      - sympy==1.14.0
      - -e .[test]
