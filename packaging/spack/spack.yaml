# Builds this checkout and all that it needs:  spack -e packaging/spack install
spack:
  repos:
    atta: $env/spack_repo/atta
  specs:
    # For GPUs, add such as:  +cuda cuda_arch=80
    - atta
  develop:
    atta:
      spec: atta@=main
      path: ../..
  concretizer:
    unify: true
  view: true
