package server

import (
	"context"
	"crypto/tls"
	"log/slog"
	"net"
	"net/http"
	"os"
	"sync/atomic"
	"time"

	"permctl/internal/base/fault"
)

// stopWait outlasts a writer's wait for its turn.
const stopWait = 45 * time.Second

// Options say where and how to listen.
type Options struct {
	Address           string
	CertFile, KeyFile string
	AllowHTTP         bool
}

// Listener is the server's socket.
type Listener struct {
	net.Listener
	URL string // at which clients reach the server

	options     Options
	certificate atomic.Pointer[tls.Certificate]
}

// Listen opens the server's socket.
func Listen(ctx context.Context, options Options) (*Listener, error) {
	address, err := net.ResolveTCPAddr("tcp", options.Address)
	if err != nil {
		return nil, fault.Invalidf("cannot listen: %v", err).WithHint("Give HOST:PORT, such as 127.0.0.1:8477.")
	}
	l := &Listener{options: options}
	if options.CertFile != "" {
		if err := l.loadCertificate(); err != nil {
			return nil, err
		}
	} else if !address.IP.IsLoopback() && !options.AllowHTTP {
		return nil, fault.Invalidf("plain HTTP on %s would show tokens to the network", options.Address).
			WithHint("Give --tls-cert and --tls-key, or --allow-http if a TLS proxy stands in front.")
	}
	if l.Listener, err = new(net.ListenConfig).Listen(ctx, "tcp", address.String()); err != nil {
		return nil, fault.New(fault.Unavailable, "cannot listen: %v", err).
			WithHint("Choose another address with --listen.")
	}
	l.URL = "http://" + l.Addr().String()
	if options.CertFile != "" {
		current := func(*tls.ClientHelloInfo) (*tls.Certificate, error) { return l.certificate.Load(), nil }
		l.Listener = tls.NewListener(l.Listener, &tls.Config{GetCertificate: current, MinVersion: tls.VersionTLS12})
		l.URL = "https://" + l.Addr().String()
	}
	return l, nil
}

func (l *Listener) loadCertificate() error {
	certificate, err := tls.LoadX509KeyPair(l.options.CertFile, l.options.KeyFile)
	if err != nil {
		return fault.Invalidf("cannot load the certificate: %v", err).
			WithHint("Both files are PEM, and the key must be the certificate's.")
	}
	l.certificate.Store(&certificate)
	return nil
}

func (l *Listener) reload(log *slog.Logger) {
	if l.options.CertFile == "" {
		log.Info("there is no certificate to reload")
	} else if err := l.loadCertificate(); err != nil {
		log.Error("kept the old certificate", "error", err.Error())
	} else {
		log.Info("reloaded the certificate")
	}
}

// Serve answers requests until the context ends, and then finishes those under way.
// On each signal from reload, it reads the certificate again.
func (h *Handler) Serve(ctx context.Context, listener *Listener, reload <-chan os.Signal) error {
	server := &http.Server{
		Handler:           h,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       time.Minute,
		WriteTimeout:      3 * time.Minute,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    32 << 10,
		ErrorLog:          slog.NewLogLogger(h.log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	for ctx.Err() == nil {
		select {
		case err := <-failed:
			return err
		case <-reload:
			listener.reload(h.log)
		case <-ctx.Done():
		}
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
