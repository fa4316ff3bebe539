const root = document.getElementById("api");
SwaggerUIBundle({ url: root.dataset.document, domNode: root, validatorUrl: null, deepLinking: true });
