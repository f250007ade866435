repo:
  namespace: atta
  api: v2.0
