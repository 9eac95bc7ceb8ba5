package remote

import (
	"context"
	"crypto/tls"
	"log/slog"
	"net"
	"net/http"
	"time"

	"permctl/internal/fault"
)

// stopWait outlasts a writer's wait for its turn.
const stopWait = 45 * time.Second

// ServerOptions say where and how to listen.
type ServerOptions struct {
	Address           string
	CertFile, KeyFile string
	AllowHTTP         bool
}

// Listen opens the server's socket, and returns it with the URL that reaches it.
func Listen(ctx context.Context, options ServerOptions) (net.Listener, string, error) {
	address, err := net.ResolveTCPAddr("tcp", options.Address)
	if err != nil {
		return nil, "", fault.Invalidf("cannot listen: %v", err).WithHint("Give HOST:PORT, such as 127.0.0.1:8477.")
	}
	var tlsConfig *tls.Config
	if options.CertFile != "" {
		certificate, err := tls.LoadX509KeyPair(options.CertFile, options.KeyFile)
		if err != nil {
			return nil, "", fault.Invalidf("cannot load the certificate: %v", err).WithHint("Both files are PEM, and the key must be the certificate's.")
		}
		tlsConfig = &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
	} else if !address.IP.IsLoopback() && !options.AllowHTTP {
		return nil, "", fault.Invalidf("plain HTTP on %s would show tokens to the network", options.Address).
			WithHint("Give --tls-cert and --tls-key, or --allow-http if a TLS proxy stands in front.")
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address.String())
	switch {
	case err != nil:
		return nil, "", fault.New(fault.Unavailable, "cannot listen: %v", err).WithHint("Choose another address with --listen.")
	case tlsConfig != nil:
		return tls.NewListener(listener, tlsConfig), "https://" + listener.Addr().String(), nil
	}
	return listener, "http://" + listener.Addr().String(), nil
}

// Serve answers requests until the context ends, and then finishes those under way.
func (h *Handler) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler:           h,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       time.Minute,
		WriteTimeout:      commitWait,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    32 << 10,
		ErrorLog:          slog.NewLogLogger(h.log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	h.log.Info("stopping")
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopWait)
	defer cancel()
	if server.Shutdown(ctx) != nil {
		h.log.Warn("closing the requests that did not finish")
		return server.Close()
	}
	return nil
}
